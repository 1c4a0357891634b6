import re

from playwright.sync_api import expect

from tests.browser.access import check_access
from tests.browser.test_fit import fill
from tests.browser.test_limits import NASTY, SMALL, compared


def test_a_survey_is_previewed_corrected_and_laid_over_the_model(visit):
    ui = visit(SMALL.replace("limits?", "lake?"))
    table = (
        f"Provfiske\nArt;Längd;Ålder;{NASTY}\n"
        + "ABBO;15,5;3;x\nAbbo.;24,5;5;x\n" * 10
        + "ABBO;;;x\nMÖRT;10;2;x\n"
    )
    ui.upload("Upload a survey", "fisk.csv", table.encode("cp1252"))
    sentence = ui("#survey-sentence")
    expect(sentence).to_contain_text("2 species ('ABBO', 'MÖRT')")
    expect(ui(".preview")).to_contain_text(NASTY)
    for heading, role in {"Längd": "length", "Ålder": "age", "Art": "species"}.items():
        expect(ui.page.get_by_label(f"Role of {heading}")).to_have_value(role)
    ui.choose("Only species", "ABBO")
    expect(sentence).to_contain_text("choose the unit")
    ui.choose("Unit of length", "cm")
    expect(sentence).to_contain_text("20 fish of the species 'ABBO', with a mean length of 20.0 cm")
    expect(ui("#survey-columns")).to_contain_text("Rows skipped: 1 (no length: 1)")
    expect(ui("#survey-sizes")).to_contain_text("50.0 (27.2 to 72.8)")
    expect(ui(".growth-of-survey")).to_contain_text("needs 20 aged fish of 4 ages")
    ui.page.get_by_text("Sizes and survival").click()
    ui.choose("Measured as", "fork")
    expect(ui("#survey .warnings")).to_contain_text("1.05 times")
    expect(ui.page.get_by_label("To total length, ×")).to_have_attribute("placeholder", "1.05")

    ui.page.get_by_role("link", name="Size limits").click()
    compared(ui, "Today the lake holds")
    ui.press("Your survey")
    expect(ui("#overlay .warnings")).to_contain_text("1.05 times")
    expect(ui(".beside")).to_contain_text("Your survey50.0 (27.2 to 72.8)50.0")
    expect(ui("#survey-growth")).to_contain_text("Your mean and SD")
    ui.press("Open Your lake")
    expect(sentence).to_contain_text("mean fork length of 20.0 cm")
    assert not any("ABBO" in address or "fisk" in address for address in [ui.page.url, *ui.requests])

    ui.upload("Upload a survey", "other.csv", b"length_mm\n150\n")  # none of the choices is carried over
    expect(sentence).to_have_text("other.csv: 1 fish, with a mean length of 150.0 mm.")


def test_the_examples_statistics_follow_the_settings(visit):
    ui = visit("lake")
    ui.press("Try an example")
    expect(ui("#survey-sentence")).to_contain_text("600 fish")
    expect(ui("#survey .warnings")).to_have_count(0)
    expect(ui("#survey-answer")).to_contain_text("survive each year")
    ui.page.get_by_label("Role of age").select_option("unused")
    expect(ui("#survey-answer")).not_to_contain_text("survive")
    ui.page.get_by_label("Role of age").select_option("age")
    ui.page.get_by_text("Sizes and survival").click()
    fill(ui, "Survival from age", "4")
    expect(ui(".total-mortality-of-survey .caption")).to_contain_text(re.compile(r"From age 4, \d\d% \("))
    fill(ui, "Quality length", "10")
    expect(ui("#survey-sentence")).to_contain_text("must rise in length")
    fill(ui, "Quality length", "18 cm")
    expect(ui(".catch-lengths .caption")).to_contain_text("from 180 and from 250 mm")
    ui.choose("Show", "by year")
    expect(ui("#catch-lengths")).to_contain_text("2025 (300)")
    assert ui.download(lambda: ui.press("Catch curve as SVG")).startswith(b"<svg")
    assert ui.download(lambda: ui.press("Save the example")).startswith(b"Simulated by perchlab")
    check_access(ui, "survey")


def test_a_file_over_the_limit_is_refused_without_being_sent(visit, tmp_path):
    (tmp_path / "big.csv").write_bytes(b"1\n" * 13_000_000)
    ui = visit("lake")
    ui.upload_file("Upload a survey", tmp_path / "big.csv")
    expect(ui("#survey-sentence")).to_contain_text("big.csv: The file is larger than the limit of 25 MB")
