"""Tables found on a page, and read by what their headings mean."""
