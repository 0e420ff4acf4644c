"""Turning one node's text or image into a small preview that can be sent to the page."""

import base64
import io
import math
import os
import threading
from contextlib import AbstractContextManager, closing, nullcontext, suppress
from numbers import Number
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray
from PIL import ExifTags, Image, ImageOps, UnidentifiedImageError

from pprwidget.inputs.attributes import is_missing
from pprwidget.widget.protocol import Preview
from pprwidget.widget.serialization import text

MAX_SIDE = 192  # pixels
MAX_CHARACTERS = 600
_MAX_LOSSLESS_SIDE = 64
_FORMATS = ("PNG", "JPEG", "GIF", "WEBP", "TIFF", "BMP")
_BACKGROUND = (224, 224, 224, 255)  # both black and white drawings show on it
_CHANNELS = (1, 3, 4)
_LARGE = 2**20  # pixels
DECODING_LARGE = threading.Lock()

Range = tuple[float, float]


def encode_preview(value: Any, shared_range: Range | None = None) -> Preview:
    """Return the preview of a text or an image. It is empty for a missing value.

    `shared_range` is that of the other images' pixels, so that a dark image stays darker.
    """
    if isinstance(value, bytes | bytearray | memoryview):
        return _encode_file(io.BytesIO(value), "These bytes are")
    if isinstance(value, os.PathLike):
        with open(value, "rb") as stream:
            return _encode_file(stream, "This file is")
    if isinstance(value, Image.Image):
        with _decoding(value):
            return _encode_image(value)
    if hasattr(value, "__array__") and not isinstance(value, np.generic):
        return _encode_image(_from_array(np.asarray(value), shared_range))
    if is_missing(value):
        return {}
    if isinstance(value, str | Number | np.generic):
        return {"text": shortened(str(value))}
    raise TypeError(f"A preview must be text or an image, but this is a {type(value).__name__}.")


def shortened(words: str) -> str:
    return text(words if len(words) <= MAX_CHARACTERS else words[: MAX_CHARACTERS - 1] + "…")


def is_image_shape(shape: tuple[int, ...]) -> bool:
    has_channels = len(shape) == 3 and (shape[2] in _CHANNELS or shape[0] in _CHANNELS)
    return (len(shape) == 2 or has_channels) and 0 not in shape


def pixel_range(image: NDArray[Any]) -> Range:
    """Return the least and greatest finite value of an image's colours, with 0 among them."""
    colours = _pixels(image)[:, :, :3]
    finite = colours[np.isfinite(colours)]
    return float(finite.min(initial=0)), float(finite.max(initial=0))


def _pixels(image: NDArray[Any]) -> NDArray[Any]:
    """Return a view with the channels last. Of a huge image it takes only every few pixels."""
    if not is_image_shape(image.shape) or image.dtype.kind not in "biuf":
        raise ValueError(
            "An image must be numbers of shape (height, width), or with 3 or 4 channels, but this "
            f"is {image.dtype} of shape {image.shape}."
        )
    if image.ndim == 2:
        image = image[:, :, None]
    elif image.shape[2] not in _CHANNELS:
        image = np.moveaxis(image, 0, 2)
    step = math.ceil(max(image.shape) / (8 * MAX_SIDE))
    return image[::step, ::step]


def _from_array(image: NDArray[Any], shared_range: Range | None) -> Image.Image:
    pixels, (low, high) = _pixels(image), pixel_range(image)
    if shared_range:
        low, high = min(low, shared_range[0]), max(high, shared_range[1])
    is_grey = pixels.shape[2] == 1
    if pixels.dtype != np.uint8 or is_grey:
        layers = [_as_bytes(pixels[:, :, :3], low, high)]
        if pixels.shape[2] == 4:
            layers.append(_as_bytes(pixels[:, :, 3:], *pixel_range(pixels[:, :, 3])))
        pixels = np.concatenate(layers, axis=2)
    return Image.fromarray(np.ascontiguousarray(pixels[:, :, 0] if is_grey else pixels))


def _as_bytes(values: NDArray[Any], low: float, high: float) -> NDArray[np.uint8]:
    """Values that fit 0 to 1 or 0 to 255 keep that scale. Any others are stretched to fill it."""
    if low == 0:
        high = next((usual for usual in (1, 255) if usual / 4 <= high <= usual), high)
    shares = (values.astype(np.float64) - low) / (high - low or 1)
    return np.asarray(np.rint(255 * np.nan_to_num(shares.clip(0, 1))), np.uint8)


def _encode_file(stream: IO[bytes], subject: str) -> Preview:
    try:
        image = Image.open(stream, formats=_FORMATS)
    except UnidentifiedImageError:
        raise ValueError(f"{subject} not a PNG, JPEG, GIF, WebP, TIFF or BMP image.") from None
    image.draft(None, (2 * MAX_SIDE, 2 * MAX_SIDE))  # a JPEG then decodes at a smaller size
    with _decoding(image), closing(image):  # closing frees the pixels
        return _encode_image(image)


def _decoding(image: Image.Image) -> AbstractContextManager[Any]:
    """Large images take turns, since Pillow decodes an image whole."""
    return DECODING_LARGE if math.prod(image.size) > _LARGE else nullcontext()


def _reduced(image: Image.Image) -> Image.Image:
    """Return a small RGB or RGBA copy, without making one of the full size."""
    if image.mode.startswith(("I", "F")):  # Pillow would clip these to 255
        step = math.ceil(max(image.size) / (8 * MAX_SIDE))
        sample = image.resize(_divided(image.size, step), Image.Resampling.NEAREST)
        image = _from_array(np.asarray(sample), None)
    factor = max(max(image.size) // (2 * MAX_SIDE), 1)
    small = Image.new(
        "RGBA" if image.has_transparency_data else "RGB", _divided(image.size, factor)
    )
    for top in range(0, image.height, rows := 16 * factor):
        strip = image.crop((0, top, image.width, min(top + rows, image.height)))
        small.paste(strip.convert(small.mode).reduce(factor), (0, top // factor))
    return small


def _divided(size: tuple[int, int], factor: int) -> tuple[int, int]:
    return math.ceil(size[0] / factor), math.ceil(size[1] / factor)


def _encode_image(original: Image.Image) -> Preview:
    original.load()  # a TIFF is turned upright here, which may change its size
    image = _reduced(original)
    with suppress(Exception):  # damaged EXIF can raise anything, and the pixels are sound
        tag = ExifTags.Base.Orientation
        image.getexif()[tag] = original.getexif()[tag]
        image = ImageOps.exif_transpose(image)
    image.thumbnail((MAX_SIDE, MAX_SIDE))
    if image.mode == "RGBA":
        image = Image.alpha_composite(Image.new("RGBA", image.size, _BACKGROUND), image)
    image = image.convert("RGB")
    kind = "png" if max(image.size) <= _MAX_LOSSLESS_SIDE else "jpeg"
    image.save(encoded := io.BytesIO(), kind, quality=85)
    return {
        "image": f"data:image/{kind};base64,{base64.b64encode(encoded.getvalue()).decode()}",
        "side": max(image.size),
    }
