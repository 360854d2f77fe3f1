"""The sample that the simulated tests are of, and their tables as text."""

from gearforge import Spur, evaluate

SAMPLE = Spur(name="test", module=2, teeth=(36, 30), width=(14, 10), shift=(-0.06, 0.06), printer="none").replace(
    material="pa66", torque=2, speed=1385, housing="closed", housing_area=0.0685
)
LOSSES = {"bearing_efficiency": 98, "seal_loss": 10}


def evaluated(folder, content, sample=SAMPLE, **options):
    (path := folder / "log.csv").write_bytes(content.encode() if isinstance(content, str) else content)
    return evaluate(sample, path, **{**LOSSES, **options})


def without(text, heading):
    rows = [line.split(",") for line in text.splitlines()]
    kept = [place for place, own in enumerate(rows[0]) if not own.startswith(heading)]
    return "".join(",".join(row[place] for place in kept) + "\n" for row in rows)


def lives_text(tests, temperature=40):
    rows = "".join(f"{torque},{cycles},{temperature or ''},root\n" for torque, cycles in tests)
    return f"torque,cycles,root temperature,result\n{rows}"
