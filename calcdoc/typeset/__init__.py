"""Tree to notation, notation to boxes, and boxes to PDF drawing or SVG."""
