"""The units that calcdoc knows, and reading one as it is typed."""
