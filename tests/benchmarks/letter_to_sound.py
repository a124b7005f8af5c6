"""Score the shipped letter-to-sound model on the CMUdict words that it was not trained on."""

import re
import time
from collections import defaultdict

from voicebuilder_core.text.english import letter_to_sound, letter_to_sound_training


def held_out_words():
    words = defaultdict(list)
    for word, symbols in letter_to_sound_training.plain_entries():
        if letter_to_sound_training.is_held_out(word):
            words[word].append(" ".join(symbols))
    return words


def main():
    words, model = held_out_words(), letter_to_sound.shipped_model()
    start = time.process_time()
    guesses = {word: " ".join(model.guess(word)) for word in words}
    seconds = time.process_time() - start
    print(f"{len(words)} held-out words, {1000 * seconds / len(words):.1f} ms each")
    print(f"model: {letter_to_sound.MODEL_PATH.stat().st_size / 1e6:.2f} MB")
    for name, ignored in (("stress aside", r"\d"), ("with stress", "^$")):
        right = sum(
            re.sub(ignored, "", guess) in [re.sub(ignored, "", listed) for listed in words[word]]
            for word, guess in guesses.items()
        )
        print(f"wholly right, {name}: {right / len(words):.1%}")


if __name__ == "__main__":
    main()
