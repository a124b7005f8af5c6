/* Puts voice.bin in flash as `voice_data`, for GCC and Clang with ELF targets. */
    .section .rodata.voice_data, "a"
    .global voice_data
voice_data:
    .incbin "voice.bin"

#ifdef __linux__
    .section .note.GNU-stack, "", %progbits
#endif
