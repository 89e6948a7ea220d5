"""The names that MicroPython and its ESP32 port own."""


def _names(text: str) -> tuple[str, ...]:
    return tuple(text.split())


# The firmware may import these. The attributes of whatever they make must be in ATTRIBUTES.
MODULES = _names("""
    array binascii collections errno gc hashlib heapq io json machine math micropython network os random select socket
    struct sys time vfs
""")

BUILTINS = _names("""
    ArithmeticError AttributeError BaseException EOFError Exception GeneratorExit ImportError IndexError KeyError
    KeyboardInterrupt LookupError MemoryError NameError NotImplementedError OSError OverflowError RuntimeError
    StopIteration SyntaxError SystemExit TypeError UnicodeError ValueError ZeroDivisionError abs all any bin bool
    bytearray bytes callable chr classmethod dict divmod enumerate filter float frozenset hash hex id int isinstance
    issubclass iter len list map max memoryview min next object oct open ord pow print property repr reversed round set
    sorted staticmethod str sum tuple zip
""")
# mpy-cross knows these by their spelling.
KEYWORD_BUILTINS = ("range", "super")

# Of the built-in types, and of the classes in MODULES. The firmware's attributes of these names keep them.
ATTRIBUTES = _names("""
    accept active add any append appendleft args atten bind block center clear close config connect copy count datetime
    decode deinit deleter difference difference_update digest discard disconnect drive duty duty_ns duty_u16 encode
    endswith errno extend feed fileno find flush format freq from_bytes fromhex fromkeys get getter getvalue hex
    ifconfig index info init insert intersection intersection_update ioctl ipconfig ipoll irq isalpha isconnected
    isdigit isdisjoint islower isspace issubset issuperset isupper items itemsize join keys listen lower lstrip machine
    makefile memory modify nodename off on partition pend_throw poll pop popitem popleft read read_u16 read_uv
    readblocks readfrom readfrom_into readfrom_mem readfrom_mem_into readinto readline readlines recv recvfrom register
    release remove replace reverse rfind rindex rpartition rsplit rstrip scan seek send sendall sendbreak sendto
    setblocking setdefault setsockopt setter settimeout sort split splitlines start startswith status step stop strip
    symmetric_difference symmetric_difference_update sysname tell throw to_bytes toggle txdone union unregister update
    upper value values version width write write_readinto writeblocks writeto writeto_mem writevto
""")

# The interpreter holds these in flash, so as names they cost no heap. Any other name costs about 12 bytes.
IN_FLASH = BUILTINS + _names("""
    acos acosh asin asinh atan atan2 atanh ceil copysign cos cosh degrees e erf erfc exp expm1 fabs factorial floor fmod
    frexp gamma inf isclose isfinite isinf isnan ldexp lgamma log log10 log2 modf nan pi radians sin sinh sqrt tan tanh
    tau trunc EACCES EADDRINUSE EAGAIN EALREADY EBADF ECONNABORTED ECONNREFUSED ECONNRESET EEXIST EHOSTUNREACH
    EINPROGRESS EINVAL EIO EISDIR ENOBUFS ENODEV ENOENT ENOMEM ENOTCONN EOPNOTSUPP EPERM ETIMEDOUT errorcode builtins
    bytecode complex delattr dir end eval exec getattr globals hasattr help input key little locals self sep setattr
    slice type calcsize pack pack_into unpack unpack_from dump dumps load loads collect disable enable isenabled
    mem_alloc mem_free threshold chdir getcwd ilistdir listdir mkdir mount rename rmdir stat statvfs umount gmtime
    localtime mktime sleep sleep_ms sleep_us ticks_add ticks_cpu ticks_diff ticks_ms ticks_us time_ns argv byteorder
    exit implementation maxsize modules path platform stderr stdin stdout version version_info hexlify unhexlify crc32
""")
