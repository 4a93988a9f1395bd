"""Trace to document: PDF, HTML, workbook and terminal text. Nothing here computes a design value."""
