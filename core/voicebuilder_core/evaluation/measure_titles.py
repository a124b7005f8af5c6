"""The names and formats of the measures, for the app, the report and the command."""

from dataclasses import dataclass

_LOWER, _NEAR_ONE = "lower", "nearer 1"


@dataclass(frozen=True)
class Measure:
    """field: of `Scores`. better: which way is.

    title, form: in plain words, for the app and the report. term, digits: for a terminal's table.
    """

    field: str
    title: str
    form: str
    better: str
    term: str
    digits: int

    def shown(self, value: float | None) -> str:
        return "–" if value is None else self.form.format(value)


def _gv_ratios(field: str, quality: str, stream: str) -> tuple[Measure, Measure]:
    """With GV, and without."""
    title = f"Variation in {quality} against the speaker's (GV ratio)"
    again = "      the same with GV switched off"
    return (
        Measure(field, title, "{:.2f}", _NEAR_ONE, f"{stream} GV / natural", 2),
        Measure(f"{field}_without_gv", again, "{:.2f}", _NEAR_ONE, "  without GV", 2),
    )


MEASURES = (
    Measure(
        "clarity_percent",
        "Sounds that can be told apart (clarity)",
        "{:.0f}%",
        "higher",
        "Clarity, %",
        1,
    ),
    Measure(
        "mcd_db",
        "Error in timbre (mel-cepstral distortion)",
        "{:.2f} dB",
        _LOWER,
        "Mel-cepstral distortion, dB",
        2,
    ),
    Measure(
        "f0_rmse_cents",
        "Error in pitch (F0 RMSE; 100 cents are a semitone)",
        "{:.0f} cents",
        _LOWER,
        "F0 RMSE, cents",
        1,
    ),
    Measure(
        "vuv_f_score",
        "Agreement on where there is pitch (voicing F-score)",
        "{:.3f}",
        _NEAR_ONE,
        "Voicing F-score",
        3,
    ),
    Measure(
        "duration_rmse_ms",
        "Error in a sound's length (duration RMSE)",
        "{:.1f} ms",
        _LOWER,
        "Phone duration RMSE, ms",
        1,
    ),
    *_gv_ratios("gv_ratio", "timbre", "Spectrum"),
    *_gv_ratios("f0_gv_ratio", "pitch", "F0"),
)
