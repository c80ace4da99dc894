"""Files that the product writes, and run folders that it reads back."""
