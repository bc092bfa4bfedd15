"""From a file of questions to their workbook. Nothing here knows one topic from another."""
