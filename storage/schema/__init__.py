"""What a plant workbook holds: its sheets and columns, and the other words for them."""
