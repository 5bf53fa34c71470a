% Written by `python r/generate` from the Python package. Do not edit.
\name{cache_bytes}
\alias{cache_bytes}
\title{The memory that simulated null distributions take, kept for later calls}
\usage{
cache_bytes()
}
\description{
The memory that simulated null distributions take, kept for later calls.
}
\value{
A number of bytes.
}
