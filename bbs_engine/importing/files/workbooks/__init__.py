"""Reading xlsx, xls, ods and web tables, at a cost that follows the filled cells."""
