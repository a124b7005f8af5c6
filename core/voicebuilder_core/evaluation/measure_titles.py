"""The plain names of the measures, the same in the app and in the report."""

_LOWER, _NEAR_ONE = "lower", "nearer 1"
# A field of Scores, its title, its format, and which way is better.
MEASURES = (
    ("mcd_db", "Error in timbre (mel-cepstral distortion)", "{:.2f} dB", _LOWER),
    ("f0_rmse_cents", "Error in pitch (F0 RMSE; 100 cents are a semitone)", "{:.0f} cents", _LOWER),
    ("vuv_f_score", "Agreement on where there is pitch (voicing F-score)", "{:.3f}", _NEAR_ONE),
    ("duration_rmse_ms", "Error in a sound's length (duration RMSE)", "{:.1f} ms", _LOWER),
    ("gv_ratio", "Variation in timbre against the speaker's (GV ratio)", "{:.2f}", _NEAR_ONE),
    ("gv_ratio_without_gv", "      the same with GV switched off", "{:.2f}", _NEAR_ONE),
    ("f0_gv_ratio", "Variation in pitch against the speaker's (GV ratio)", "{:.2f}", _NEAR_ONE),
    ("f0_gv_ratio_without_gv", "      the same with GV switched off", "{:.2f}", _NEAR_ONE),
)
