"""A random user who stays on the Months page, and brings ragged weekly, monthly and listed returns."""

import datetime as dt

from malaria_planner.app.api.sources import open_source
from tests.monthly_returns import write_list, write_rows, write_weeks
from tests.ui.random_user import RandomUser

AREAS = ["North", "South", "<b>East</b> & =West"]
ANSWERED = {"answers": {"missing-rows:returns": "unknown"}}


class MonthsUser(RandomUser):
    def weights(self):
        return {
            self.open_tab: 5, self.press: 8, self.choose: 6, self.type: 1, self.switch_area: 3, self.undo: 2,
            self.redo: 1, self.import_file: 1, self.drop_map: 1, self.use_map: 1, self.save_and_reopen: 1,
            self.pause: 6,
        }  # fmt: skip

    def act(self):
        super().act()
        self.window.show_page("months")

    def start_afresh(self):
        self.window.context.session.start(open_source(self.case_file(), ANSWERED, one_area=False).project)
        self.window.show_page("months")

    def case_file(self):
        return ragged_returns(self.folder / "returns.csv", self.random)


def ragged_returns(path, random):
    """Of any length, with blanks, runs of zeros and areas that stop early."""
    years, kind = random.choice([0.3, 1.2, 2.1, 6.2]), random.choice(["month", "month", "week", "list"])
    first = dt.date(2015, 1, 1) + dt.timedelta(random.randrange(365))
    if kind == "list":
        days = (first + dt.timedelta(random.randrange(round(365 * years))) for _ in range(random.choice([20, 400])))
        return write_list(path, sorted(days))
    length = round(years * (12 if kind == "month" else 52))
    counts = {}
    for area in random.sample(AREAS, random.choice([1, 3])):
        usual = random.choice([[0], [0, 0, 0, 1], [3, 9, 40, None], [900, 1000, 5000]])
        counts[area] = [2, *random.choices(usual, k=length - random.choice([1, 1, 2, length // 2]))]
    if kind == "week":
        return write_weeks(path, first, counts)
    rows = ((area, 2015 + at // 12, at % 12 + 1, n, n) for area, own in counts.items() for at, n in enumerate(own))
    return write_rows(path, "District,Year,Month,Local cases,Imported cases", rows)
