"""Writes the workbooks here with XlsxWriter, openpyxl and LibreOffice, and LibreOffice's CSV of each sheet. Run: python3 make.py"""
import datetime as time
import os
import subprocess

import openpyxl
import xlsxwriter

HEADINGS = ["arrived", "talk", "cost", "share", "wait", "urgent"]
FORMATS = ["dd/mm/yyyy hh:mm:ss", "[h]:mm:ss", "[$$-409]#,##0.00", "0.0%", "General", "General"]
ROWS = [
    [time.datetime(2026, 3, 2, 9, 10, 7), time.timedelta(seconds=192), 1200.5, 0.07, 1.234, True],
    [time.datetime(2026, 3, 2, 23, 59, 59), time.timedelta(seconds=61), -35, 0.125, 0.1 + 0.2, False],
    [time.datetime(2026, 3, 13), time.timedelta(hours=26, seconds=1), 4.99, 1, 17, False],
]
PLANS = [["name", "stock", "margin"], ["lean", 16, 0.05], ["ample", 24, 0.29]]

for name, options in [("xlsxwriter", {}), ("xlsxwriter-1904", {"date_1904": True, "constant_memory": True})]:
    with xlsxwriter.Workbook(f"{name}.xlsx", options) as book:
        calls = book.add_worksheet("March calls")
        calls.write(0, 0, "Calls in March")
        calls.write_row(2, 0, HEADINGS)
        for row, values in enumerate(ROWS, 3):
            for column, value in enumerate(values):
                calls.write(row, column, value, book.add_format({"num_format": FORMATS[column]}))
        plans = book.add_worksheet("Plans")
        for row, values in enumerate(PLANS):
            plans.write_row(row, 0, values[:2])
            plans.write(row, 2, values[2], book.add_format({"num_format": "0%"}))
        old = book.add_worksheet("Old")
        old.write_column(0, 0, ["wait", 99])
        old.hide()

book = openpyxl.load_workbook("xlsxwriter.xlsx")
book.save("openpyxl.xlsx")
book = openpyxl.Workbook()
for values in [
    ["error", "formula", "text", "talk (mm:ss)"],
    [1, 1, "1,5", time.time(3, 12)],
    ["#DIV/0!", "=B2+1", "1,234", time.time(0, 45)],
]:
    book.active.append(values)
book.save("faults.xlsx")

office = ["soffice", "--headless", "--convert-to"]
subprocess.run([*office, "xlsx", "--outdir", "saved", "xlsxwriter.xlsx"], check=True)
os.replace("saved/xlsxwriter.xlsx", "libreoffice.xlsx")
os.rmdir("saved")
subprocess.run([*office, "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,true,false,false,-1", "libreoffice.xlsx"], check=True)
os.replace("libreoffice-March calls.csv", "calls.csv")
os.replace("libreoffice-Plans.csv", "plans.csv")
os.remove("libreoffice-Old.csv")
