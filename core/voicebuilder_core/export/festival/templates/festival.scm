;;; Written by Voicebuilder.
;;; Festival's American English front end, and an HTS voice. README.txt has the speaker's terms.

;; The voice's folder: where Festival found it, or else the working folder.
(set! ${name}::file
      (path-append (if (assoc '${name} voice-locations)
                       (cdr (assoc '${name} voice-locations))
                       (pwd))
                   "hts/${name}.htsvoice"))
(if (not (probe_file ${name}::file))
    (error "Install this voice, or start Festival in its folder. There is no" ${name}::file))

(require 'hts)
(require_module 'hts_engine)
(require 'radio_phones)
(require 'pos)
(require 'phrase)
(require 'tobi)
(require 'postlex)
(setup_cmu_lex)

;; A lexicon of its own, so that these entries change no other voice.
(lex.create "${name}::lexicon")
(lex.set.compile.file (path-append cmulexdir "cmudict-0.4.out"))
(lex.set.phoneset "radio")
(lex.set.lts.method 'cmu_lts_function)
(lex.set.pos.map english_pos_map_wp39_to_wp20)
(cmulex_addenda)
${entries}

(define (voice_${name})
  "(voice_${name})
Select this voice."
  (voice_reset)
  (Parameter.set 'Language 'americanenglish)
  (Parameter.set 'PhoneSet 'radio)
  (PhoneSet.select 'radio)
  (set! token_to_words english_token_to_words)

  (set! pos_supported t)
  (set! pos_lex_name "english_poslex")
  (set! pos_ngram_name 'english_pos_ngram)
  (set! pos_p_start_tag "punc")
  (set! pos_pp_start_tag "nn")
  (set! pos_map nil)
  (set! guess_pos english_guess_pos)

  (lex.select "${name}::lexicon")
  (set! postlex_rules_hooks (list postlex_apos_s_check))
  (set! postlex_vowel_reduce_cart_tree nil)

  (Parameter.set 'Phrase_Method 'prob_models)
  (set! phr_break_params english_phr_break_params)
  (Parameter.set 'Int_Method Intonation_Tree)
  (set! int_accent_cart_tree f2b_int_accent_cart_tree)
  (set! int_tone_cart_tree f2b_int_tone_cart_tree)

  ;; The HTS voice has its own timing and pitch.
  (Parameter.set 'Duration_Method 'Default)
  (Parameter.set 'Int_Target_Method Int_Targets_Default)

  (Parameter.set 'Synth_Method 'HTS)
  (set! hts_feats_list nil)
  (set! hts_engine_params (list (list "-m" ${name}::file)))
  (set! after_synth_hooks nil)
  (set! current-voice '${name}))

(proclaim_voice
 '${name}
 '((language english)
   (dialect american)
   (gender unknown)
   (description ${description})))

(provide '${name})
