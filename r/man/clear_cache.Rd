% Written by `python r/generate` from the Python package. Do not edit.
\name{clear_cache}
\alias{clear_cache}
\title{Frees the simulated null distributions}
\usage{
clear_cache()
}
\description{
Frees the simulated null distributions. No result changes.
}
