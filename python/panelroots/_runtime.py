"""What the compiled core is running on, and what it keeps between calls."""

from . import _core


def cache_bytes() -> int:
    """The memory that simulated null distributions take, kept for later calls.

    Returns
    -------
    int
        A number of bytes.

    Examples
    --------
    >>> result = pr.ips(pr.simulate.random_walks(5, 30), method="simulated", reps=99)
    >>> pr.cache_bytes() > 0
    True
    """
    return _core.cache_bytes()


def clear_cache() -> None:
    """Frees the simulated null distributions. No result changes.

    Examples
    --------
    >>> pr.clear_cache()
    >>> pr.cache_bytes()
    0
    """
    _core.clear_cache()


def instruction_set() -> str:
    """The vector instructions that the kernels use on this processor.

    Returns
    -------
    str
        Such as "avx2" or "baseline".

    Examples
    --------
    >>> isinstance(pr.instruction_set(), str)
    True
    """
    return _core.instruction_set()
