"""Text as programs send it, to tokens: Markdown, HTML, SSML, emoji, keys and spelling.

`document` and `running_text` scan the characters, `elements` carries out what SSML asks, `pieces`
joins what is left into tokens, and `wording` puts words in place of signs.
"""
