"""Made-up weekly and monthly returns, as a programme would send them."""

import datetime as dt

LOCAL = (30, 40, 50, 36, 16, 8, 4, 4, 4, 6, 10, 20)  # each year, from January
IMPORTED = LOCAL[2:] + LOCAL[:2]
LISTED_DAYS = [dt.date(2020, 11, 2) + dt.timedelta(day) for day in range(100) for _case in range(day % 5)]


def write_rows(path, heading, rows):
    lines = [heading, *(",".join("" if cell is None else str(cell) for cell in row) for row in rows)]
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


def province_rows(months=75):
    """From January 2015. March 2021, the 75th month, has something to report in every district but Calm."""
    for at in range(months):
        year, month = 2015 + at // 12, at % 12
        usual = LOCAL[month]
        local = {
            "Calm": usual,
            "Fresh": 6 * usual if at == 74 else usual,
            "Slight": 2 * usual if at == 74 else usual,
            "Long": 4 * usual if 72 <= at <= 74 else usual,
            "Free": 1 if at in (3, 74) else 0,
            "Late": None if at == 74 else usual,
        }
        for district, cases in local.items():
            yield district, year, month + 1, cases, None if cases is None else IMPORTED[month]


def write_province(path, months=75, since=0):
    rows = list(province_rows(months))[6 * since :]
    return write_rows(path, "District,Year,Month,Local cases,Imported cases", rows)


def write_list(path, days):
    rows = [(f"P{day:%j}-{at}", day, "Hill", "Local" if at % 9 else "Imported") for at, day in enumerate(days)]
    return write_rows(path, "Case ID,Date of diagnosis,District,Classification", rows)


def write_weeks(path, first, counts):
    """`counts` holds each district's weeks."""
    rows = (
        (district, first + dt.timedelta(weeks=at), cases)
        for district, weeks in counts.items()
        for at, cases in enumerate(weeks)
    )
    return write_rows(path, "District,Week starting,Local cases", rows)
