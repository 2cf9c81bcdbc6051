"""Made-up files of any size."""

import datetime
import random


def areas_file(path, areas):
    rng = random.Random(areas)
    lines = ["District,Year,Local,Imported,Deaths,Population"]
    for area in range(areas):
        name = "".join(rng.choices("bdfgklmnprst")[0] + rng.choice("aeiou") for _ in range(5)).title()
        for year in range(2011, 2023):
            lines.append(f"{name},{year},{rng.randint(20, 90)},{rng.randint(40, 120)},{rng.randint(0, 2)},{9e4 + area}")
    path.write_text("\n".join(lines))
    return path


def line_list(path, rows):
    rng, first = random.Random(rows), datetime.date(2015, 1, 1)
    lines = ["Case ID,Date,District,Age,Sex,Classification"]
    for case in range(rows):
        day = first + datetime.timedelta(rng.randrange(2922))
        district, origin = rng.choice(["Northfield", "Lakeside", "Hill"]), rng.choice(["Imported", "Local"])
        lines.append(f"C{case},{day},{district},{rng.randrange(80)},{rng.choice('MF')},{origin}")
    path.write_text("\n".join(lines))
    return path
