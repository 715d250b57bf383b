"""The real liblsl, as an amplifier that is started twice, and as a reader of what Myolake sends. It stays on loopback."""

import ctypes as c
import json
import os
import sys
import time
from pathlib import Path

settings = Path("lsl_api.cfg").absolute()
port = int(sys.argv[2])
settings.write_text(
    f"[ports]\nMulticastPort={port}\nBasePort={port + 1}\nIPv6=disable\n"
    "[multicast]\nResolveScope=machine\nMachineAddresses={127.0.0.1}\nListenAddress=127.0.0.1\n[log]\nlevel=-2\n"
)
os.environ["LSLAPICFG"] = str(settings)
lsl = c.CDLL(str(next(Path(sys.prefix, "lib").glob("liblsl.so*"))))
FLOAT, STRING = 1, 3


def call(name, *args, gives=c.c_void_p):
    function = getattr(lsl, "lsl_" + name)
    function.restype = gives
    result = function(*(c.c_double(a) if isinstance(a, float) else a.encode() if isinstance(a, str) else a for a in args))
    return c.c_void_p(result) if gives is c.c_void_p else result


def outlet(name, kind, rate, form, channels):
    info = call("create_streaminfo", name, kind, len(channels), rate, form, "serial-" + name)
    parent = call("append_child", call("get_desc", info), "channels")
    for label, unit in channels:
        channel = call("append_child", parent, "channel")
        call("append_child_value", channel, "label", label)
        call("append_child_value", channel, "unit", unit)
    return call("create_outlet", info, 0, 360)


def send():
    """Two seconds at 500 Hz in each life. The first channel counts. Markers are sent ahead of their samples."""
    markers = outlet("cues", "Markers", 0.0, STRING, [("cue", "")])
    unwanted = outlet("brain", "EEG", 100.0, FLOAT, [("Cz", "uV")])
    print("ready", flush=True)
    for life in range(2):
        amplifier = outlet("amp", "EMG", 500.0, FLOAT, [("biceps", "microvolts"), ("triceps", "microvolts"), ("Acc X", "g")])
        assert call("wait_for_consumers", amplifier, 90.0, gives=c.c_int) and call("wait_for_consumers", markers, 90.0, gives=c.c_int)
        time.sleep(0.5)
        start = call("local_clock", gives=c.c_double)
        print(start, flush=True)
        for i in range(1000):
            time.sleep(max(0, start + i / 500 - call("local_clock", gives=c.c_double)))
            if i == 500:
                call("push_sample_strt", markers, (c.c_char_p * 1)(f"grip {life}".encode()), start + 0.999)
            call("push_sample_ft", amplifier, (c.c_float * 3)(1000 * life + i, -(i % 7), 1), start + i / 500)
        time.sleep(1)
        call("destroy_outlet", amplifier)
    call("destroy_outlet", unwanted)


def receive(name):
    found = (c.c_void_p * 1)()
    assert call("resolve_byprop", found, 1, "name", name, 1, 90.0, gives=c.c_int) == 1
    inlet, error = call("create_inlet", c.c_void_p(found[0]), 360, 0, 1), c.c_int()
    info = call("get_fullinfo", inlet, 30.0, c.byref(error))
    count, text = call("get_channel_count", info, gives=c.c_int), call("get_channel_format", info, gives=c.c_int) == STRING
    values = ((c.c_char_p if text else c.c_float) * count)()
    stamp = call("pull_sample_" + ("str" if text else "f"), inlet, values, count, 30.0, c.byref(error), gives=c.c_double)
    age = call("local_clock", gives=c.c_double) - stamp - call("time_correction", inlet, 30.0, c.byref(error), gives=c.c_double)
    assert error.value == 0
    found = [value.decode() if text else value for value in values]
    print(json.dumps({"values": found, "age": age, "xml": call("get_xml", info, gives=c.c_char_p).decode()}), flush=True)
    call("destroy_inlet", inlet)


if sys.argv[1] == "send":
    send()
else:
    for each in sys.argv[3:]:
        receive(each)
