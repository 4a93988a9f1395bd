"""The local page. The browser holds the job, and the server works it."""
