# make          builds speak for this computer
# make qemu     builds firmware for a Cortex-M4 and has QEMU speak input.txt into output.raw

CFLAGS ?= -O2 -Wall -Wextra
# Strict C99 forbids fused multiply-adds, which do most of the work.
RUNTIME_FLAGS = -std=c99 -ffp-contract=fast -fno-math-errno
SOURCES = $(wildcard src/*.c src/english/*.c)
HEADERS = voicebuilder.h $(wildcard src/*.h src/english/*.h)

BOARD = examples/mps2-an386
ARM_FLAGS = -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16 -O2 -Wall -Wextra \
	-ffunction-sections -fdata-sections -Wl,--gc-sections --specs=nano.specs -nostartfiles
# Without voice_data.c, the assembler takes the voice from voice.bin.
VOICE_SOURCE = $(firstword $(wildcard voice_data.c) voice_data.S)

speak: examples/speak.c $(SOURCES) $(HEADERS)
	$(CC) $(RUNTIME_FLAGS) $(CFLAGS) $(LDFLAGS) -o $@ examples/speak.c $(SOURCES) -lm

firmware.elf: $(BOARD)/board.c $(BOARD)/board.ld $(SOURCES) $(HEADERS) $(VOICE_SOURCE) voice.bin
	arm-none-eabi-gcc $(RUNTIME_FLAGS) $(ARM_FLAGS) -T $(BOARD)/board.ld -o $@ \
		$(BOARD)/board.c $(VOICE_SOURCE) $(SOURCES) -lm

qemu: firmware.elf
	qemu-system-arm -M mps2-an386 -display none -monitor none -serial none -semihosting \
		-icount shift=0 -kernel firmware.elf

clean:
	rm -f speak firmware.elf output.raw

.PHONY: qemu clean
