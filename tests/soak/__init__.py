"""A week at the bedside, and kills at the worst moments. `findings.PROMISES` lists what must hold.

The patient, the board, the loudspeaker and the phone's service are simulated, so this tests the box's logic
and says nothing of its accuracy on people. An observer that shares no code with the box judges the outputs
and the state folder, and the tests break the promises on purpose to see that it notices. A switch that the
patient did not want is listed with its cause, and fails the run even if the detector decided it. A wrong
target, chosen while the patient wanted another, is counted apart.

The week runs one daemon in this process, and never restarts it. `week/days.py` says on which days the box
scans, has several electrodes or keeps quiet hours. The patient switches, calls, rests, and uses menus with a
repeating key and phrases, and sleeps twice a night. The carer calibrates each morning, answers, switches,
orders rest, reads messages, and changes the profile and settings. One electrode or all come loose, the mains
hums, the ADC stalls, the clock jumps, the disk fills, speech and the phone's service fail, and the host, the
page and the broker come and go. Simulated time stands still while a peer talks, so a wait for the phone or
the broker is in real time, and the retries of alerts are quickened. The box learns that the phone's service
is down only when it has something to send, so that fault is timed from then.

Each kill is a SIGKILL of a real `gazeboxd --simulate`, forked with its imports done, and the next starts on
the folder that it left. Some of these boxes scan, have several electrodes, alert a phone or have a full disk.
The kills are aimed at a calibration and its verdict, an upload, a change of settings, the log's rotation, a
switch, a call, an urgent phrase, rest and the start, often between a file's write and its rename. A command
that is cut short before its relay moves may go either way. A kill is not a power cut, as the kernel still
writes what it was given: tests/station tears writes on a model of the disk. Simulated lamps end with their
process, so tests/pi kills the daemon under the real lamp driver.
"""
