"""The box on a Raspberry Pi Pico: MicroPython drivers, and the loop that `main.py` starts.

It relies on these facts of MicroPython's rp2 port, which were read in its source:

- `StateMachine.init` stops the machine and drives its pin low. As a DMA source, a machine stands for its
  receive FIFO.
- `DMA.registers` is a writable view, and `pack_ctrl` chains a channel to itself unless told otherwise.
- `PWM` uses a divider of 1 at 76.8 kHz, so the ADC's clock is exact.
- `vfs.mount` takes a file system written in Python, and `import` reads from that.
- A `Timer`'s callbacks are soft by default, so they may allocate.
- A write to a USB host that has stopped reading waits.
"""
