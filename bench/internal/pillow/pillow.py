"""Resizes pictures with Pillow for pillow.go.

Each request is a line, and the first two kinds are followed by so many bytes:

    load MODE WIDTH HEIGHT BYTES
    keep BYTES
    decode MODE
    resize WIDTH HEIGHT FILTER
    fetch
    version

Each answer is a line that has a length, and then so many bytes.
"""

import io
import sys

import PIL
from PIL import Image

requests, answers = sys.stdin.buffer, sys.stdout.buffer


def resize(picture, width, height, method):
    # From 12.2 on, Pillow does this itself.
    if picture.height > 100 * picture.width and height < picture.height:
        picture = picture.resize((picture.width, height), method)
    return picture.resize((width, height), method)


for line in requests:
    verb, *words = line.decode().split()
    answer = b""
    if verb == "load":
        width, height, length = map(int, words[1:])
        source = Image.frombytes(words[0], (width, height), requests.read(length)).convert("RGB")
    elif verb == "keep":
        file = requests.read(int(words[0]))
    elif verb == "decode":
        source = Image.open(io.BytesIO(file))
        source.load()
        if source.mode != words[0]:
            source = source.convert(words[0])
    elif verb == "resize":
        result = resize(source, int(words[0]), int(words[1]), getattr(Image, words[2]))
    elif verb == "fetch":
        answer = result.tobytes()
    else:
        answer = PIL.__version__.encode()
    answers.write(b"%d\n%b" % (len(answer), answer))
    answers.flush()
