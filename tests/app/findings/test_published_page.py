from tests.app.findings.published_page import PAGE, true_page


def test_the_page_gives_what_the_program_works_out():
    assert PAGE.read_text(encoding="utf-8") == true_page(), "run: python -m tests.app.findings.published_page"
