// The whole public interface. It needs only the standard library.
#pragma once

#include "panelroots/breaks.hpp"
#include "panelroots/cointegration.hpp"
#include "panelroots/dependence.hpp"
#include "panelroots/distributions.hpp"
#include "panelroots/estimation.hpp"
#include "panelroots/inference.hpp"
#include "panelroots/persistence.hpp"
#include "panelroots/screening.hpp"
#include "panelroots/simulate.hpp"
#include "panelroots/unitroot.hpp"
