"""Makes a desktop MicroPython an ESP32: `micropython -i on_the_chip.py FLASH PORT_FOLDER CALLS REPLIES MACHINE BOOT`.

Its root is littlefs in the file FLASH, and its card is FAT. `machine` and `time` are the simulator's, and reach the
simulated board through the pipes CALLS and REPLIES.
"""


def become_a_board():
    import json
    import os
    import sys

    import vfs

    flash_path, port_folder, calls, replies, machine_name, boot = sys.argv[1:]
    calls, replies = open(int(calls), "w"), open(int(replies))

    class Remote:
        def __getattr__(self, method):
            def call(*arguments):
                plain = [{"hex": each.hex()} if isinstance(each, bytes) else each for each in arguments]
                calls.write(json.dumps([method] + plain) + "\n")
                error, result = json.loads(replies.readline())
                if error:
                    raise KeyboardInterrupt if error < 0 else OSError(error)
                return bytes.fromhex(result["hex"]) if isinstance(result, dict) else result

            return call

    class Module:
        def __init__(self, names):
            for name, value in names.items():
                setattr(self, name, value)

    class Blocks:
        def __init__(self, file, size):
            self.file, self.size, self.count = file, size, file.seek(0, 2) // size

        def readblocks(self, block, buffer, offset=0):
            self.file.seek(block * self.size + offset)
            self.file.readinto(buffer)

        def writeblocks(self, block, buffer, offset=0):
            self.file.seek(block * self.size + offset)
            self.file.write(buffer)

        def ioctl(self, request, _):
            return {4: self.count, 5: self.size}.get(request, 0)

    board, loaded = Remote(), {}
    for name in ("machine", "time"):
        loaded[name] = {"__name__": name, "board": board}
        with open(f"{port_folder}/fake_{name}.py") as file:
            exec(file.read(), loaded[name])
    card, flash = Blocks(open(flash_path + ".card", "r+b"), 512), Blocks(open(flash_path, "r+b"), 4096)
    loaded["machine"].update(reset=board.restart, SDCard=lambda **_: card)
    loaded["os"] = {name: getattr(os, name) for name in dir(os)}
    loaded["os"]["uname"] = lambda: Module({"machine": machine_name})
    for name, names in loaded.items():
        sys.modules[name] = Module(names)

    vfs.umount("/")
    sys.path[:] = ["", ".frozen", "/lib"]
    try:
        vfs.mount(vfs.VfsLfs2(flash), "/")
    except OSError:
        flash.file.seek(0)
        if flash.file.read(8) != b"\xff" * 8:
            return  # as on the chip, only an erased flash is formatted
        vfs.VfsFat.mkfs(card)
        vfs.VfsLfs2.mkfs(flash)
        vfs.mount(vfs.VfsLfs2(flash), "/")
    os.chdir("/")
    if boot == "hard" and "main.py" in os.listdir("/"):
        with open("/main.py") as file:
            exec(file.read(), {"__name__": "__main__"})


try:
    become_a_board()
except KeyboardInterrupt:
    print("KeyboardInterrupt:")
