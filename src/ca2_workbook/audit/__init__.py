"""Is a workbook that has been through other hands still the model that was built?"""
