"""Tables: delimited or aligned text, workbooks, and pasted cells."""
