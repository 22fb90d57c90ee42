"""Reading the cells of .xlsx, .xls and .ods files. `tables/workbook.py` is the way in."""
