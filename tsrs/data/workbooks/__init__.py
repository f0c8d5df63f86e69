"""From a workbook to the grid of one sheet. All but `book` runs in the guard's process."""
