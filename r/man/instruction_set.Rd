% Written by `python r/generate` from the Python package. Do not edit.
\name{instruction_set}
\alias{instruction_set}
\title{The vector instructions that the kernels use on this processor}
\usage{
instruction_set()
}
\description{
The vector instructions that the kernels use on this processor.
}
\value{
Text. Such as "avx2" or "baseline".
}
