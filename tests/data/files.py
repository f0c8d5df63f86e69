"""Small files in the manner of many publishers. All the values are made up."""

import io
import zipfile

import numpy as np
import pandas as pd

import tsrs

PLAIN = "date,rain\n2020-01-01,1.5\n2020-02-01,-2\n2020-03-01,30\n"
RAIN = [1.5, -2, 30]

# Each holds RAIN, for January to March 2020.
MONTHLY = {
    "titles": "Rainfall\nStation 12, since 1990\n\n" + PLAIN,
    "comments": "# Exported: 2024-01-05\n# by hand\n" + PLAIN + "# end\n",
    "code fence": f"```csv\n{PLAIN}```\n",
    "separator hint": "sep=;\n" + PLAIN.replace(",", ";"),
    "no header": PLAIN.removeprefix("date,rain\n"),
    "total": PLAIN + "Total,29.5\n",
    "footers": PLAIN + "\n1) Provisional\nSource: a survey, 2020\n",
    "second table": PLAIN + "\nYearly\ndate,rain\n2019,7\n2020,8\n",
    "repeated header": PLAIN.replace("-2\n", "-2\ndate,rain\n"),
    "remark": PLAIN.replace("-2\n", "-2\ngauge replaced\n"),
    "empty rows and columns": "".join(f",{line},,\n,,,,\n" for line in PLAIN.splitlines()),
    "units": PLAIN.replace("rain\n", "rain\n,(mm)\n"),
    "groups": "When,Weather\n" + PLAIN,
    "padded": PLAIN.replace(",", " , "),
    "pipes": "| date | rain |\n|---|---|\n| 2020-01-01 | 1.5 |\n| 2020-02-01 | -2 |\n"
    "| 2020-03-01 | 30 |\n",
    "spaces and commas": "date rain\n2020-01-01 1,5\n2020-02-01 -2\n2020-03-01 30,0\n",
    "quoted": '"date","rain; mm, total"\n"2020-03-01","30"\n"2020-01-01","1.5"\n"2020-02-01","-2"',
    "time last": "rain,date\n30,2020-03-01\n-2,2020-02-01\n1.5,2020-01-01",
    "details below the header": '"";A.1;A.1_FLAGS\nDecimals;4;\nUnit;mm;\nAs of;14.04.2022;\n'
    "2020-01;1,5;\n2020-02;-2;estimate\n2020-03;30;\n",
    "three header rows": "Price,Close,Open\nTicker,A,A\nDate,,\n2020-01-01,1.5,1\n"
    "2020-02-01,-2,7\n2020-03-01,30,4\n",
    "quotes in brackets": "<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<CLOSE>\nA,M,20200101,000000,3,1.5\n"
    "A,M,20200201,000000,9,-2\nA,M,20200301,000000,4,30\n",
    "years and months in one column": '"Title","Rain"\n"CDID","AB12"\n"Release date","15-02-2024"\n'
    '"2020","9"\n"2020 Q1","8"\n"2020 JAN","1.5"\n"2020 FEB","-2"\n"2020 MAR","30"\n',
    "statistical exchange": "KEY,FREQ,TIME_PERIOD,OBS_VALUE,OBS_STATUS,DECIMALS\n"
    "A.B,M,2020-01,1.5,A,4\nA.B,M,2020-02,-2,A,4\nA.B,M,2020-03,30,P,4\n",
    "two columns of dates": "DATE,PERIOD,rain\n2020-01-01,2020Jan,1.5\n2020-02-01,2020Feb,-2\n"
    "2020-03-01,2020Mar,30\n",
    "seasons": "SEAS YR RAIN\nDJF 2020 1.5\nJFM 2020 -2\nFMA 2020 30\n",
    "year of issue below": PLAIN + "\n2024-01-01\n",
    "date of issue first": "updated,date,rain\n2024-05-05,2020-01-01,1.5\n"
    "2024-05-05,2020-02-01,-2\n2024-05-05,2020-03-01,30\n",
    "station first": "STATION,LATITUDE,DATE,PRCP\n7250,40.7,2020-01,1.5\n7250,40.7,2020-02,-2\n"
    "7250,40.7,2020-03,30\n",
    "place above the table": "latitude,longitude,zone\n52.5,13.4,GMT\n\n" + PLAIN,
    "times across": "freq,geo\\TIME_PERIOD\t2020-01 \t2020-02 \t2020-03 \n"
    "M,AT\t1.5 \t-2 e\t30 p\nM,BE\t: \t7 \t: c\n",
    "year and month": "year,month,rain\n2020,1,1.5\n2020,2,-2\n2020,3,30\n",
    "month and year": "Monat;Jahr;Regen\nMärz;2020;30\nFebruar;2020;-2\nJanuar;2020;1,5\n",
    "merged years": "Year;Month;Rain\n2020;January;1.5\n;February;-2\n;March;30\n",
    "year and period": "Id,Year,Period,Value\nA,2020,M01,1.5\nA,2020,M02,-2\nA,2020,M03,30\n"
    "A,2020,M13,9\n",
    "year, month and day": "year;month;day;when;rain\n2020;01;01;2020.001;1.5\n"
    "2020;02;01;2020.086;-2\n2020;03;01;2020.165;30\n",
    "header in a comment": "# Made up\n#\n#           decimal    rain  days\n#           date\n"
    "2020  Jan  2020.042     1.5     7\n2020  Feb  2020.125      -2     3\n"
    "2020  Mar  2020.208      30     9\n",
    "a blank in aligned text": "   date   wind  value\n2020-01    3.5    1.5\n"
    "2020-02          -2.0\n2020-03    4.5   30.0\n",
    "R's write.csv": '"","date","x"\n"1",2020-01-01,1.5\n"2",2020-02-01,-2\n"3",2020-03-01,30\n',
    "R's write.table": '"date" "x"\n"1" 2020-01-01 1.5\n"2" 2020-02-01 -2\n"3" 2020-03-01 30\n',
    "R's dates as row names": '"x"\n"2020-01-01" 1.5\n"2020-02-01" -2\n"2020-03-01" 30\n',
    "pandas' print": "            rain\ndate\n2020-01-01   1.5\n2020-02-01  -2.0\n"
    "2020-03-01  30.0\n",
    "pandas' unnamed series": ",0\n2020-01-01,1.5\n2020-02-01,-2\n2020-03-01,30\n",
    "long form": "date,kind,x\n2020-01,rain,1.5\n2020-01,sun,5\n2020-02,rain,-2\n"
    "2020-02,sun,9\n2020-03,rain,30\n2020-03,sun,4\n",
    "wrapped JSON": '{"count": 3, "rows": [{"date": "2020-03-01", "value": "30"}, '
    '{"date": "2020-02-01", "value": "-2"}, {"date": "2020-01-01", "value": "1.5"}]}',
    "JSON by date": '{"about": {"unit": "mm"}, "series": {"2020-01": {"rain": 1.5}, '
    '"2020-02": {"rain": -2}, "2020-03": {"rain": 30}}}',
    "JSON columns": '{"days": {"time": ["2020-01", "2020-02", "2020-03"], "rain": [1.5, -2, 30]}}',
}

# Each holds RAIN, without dates.
UNDATED = {
    "column": "rain\n1.5\n-2\n3e1\n",
    "bare column": "1.5\n-2\n30",
    "column with a title and a footer": "Rainfall 2020\n\nrain\n1.5\n-2\n30\nSource: a survey\n",
    "column of decimal commas": "rain\n1,5\n-2,0\n30,0\n",
    "bare column of decimal commas": "1,5\n-2\n30\n",
    "list": "[1.5, -2, 30]",
    "list with spaces": "1.5 -2 30",
    "list with commas": "1.5,-2,30",
    "list of decimal commas": "1,5; -2; 30",
    "R's print": "[1]  1.5 -2.0\n[3] 30.0\n",
    "R's row numbers": '"","x"\n"1",1.5\n"2",-2\n"3",30',
    "R's short header": '"x"\n"1" 1.5\n"2" -2\n"3" 30\n',
    "pandas' row numbers": ",0\n0,1.5\n1,-2\n2,30",
    "pandas' unnamed columns": "0,1\n1.5,7.5\n-2,3.5\n30,4.5\n",
    "labels": "station,rain\nA,1.5\nA,-2\nA,30\nTotal,29.5\n",
    "seconds": "Time (s),rain\n0.5,30\n0.25,-2\n0,1.5",
    "clock": "time,rain\n10:00:02,30\n10:00:01,-2\n10:00:00,1.5",
}


def table(text, **options):
    return tsrs.read_table(text.encode(), **options)


def series(text, column=None, **options):
    return tsrs.read_series(text.encode(), column, **options)


def lines(*columns, header="date,x", separator=","):
    rows = (separator.join(map(str, row)) for row in zip(*columns, strict=True))
    return "\n".join([header, *rows]) + "\n"


def wavy(count):
    """Values that look like no time, counter or code."""
    return np.round(20 + 7 * np.sin(np.arange(count) ** 2 + 1.0), 2).tolist()


def zipped(files, method=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


def workbook(kind, sheets):
    """A workbook of some sheets, each a list of rows."""
    file = io.BytesIO()
    if kind == "xls":
        import xlwt

        book, as_date = xlwt.Workbook(), xlwt.easyxf(num_format_str="yyyy-mm-dd")
        for name, rows in sheets.items():
            sheet = book.add_sheet(name)
            for at, row in enumerate(rows):
                for column, value in enumerate(row):
                    sheet.write(at, column, value, *[as_date] * hasattr(value, "year"))
        book.save(file)
    else:
        with pd.ExcelWriter(file, engine={"xlsx": "openpyxl", "ods": "odf"}[kind]) as writer:
            for name, rows in sheets.items():
                frame = pd.DataFrame([dict(enumerate(row)) for row in rows])
                frame.to_excel(writer, sheet_name=name, header=False, index=False)
    return file.getvalue()
