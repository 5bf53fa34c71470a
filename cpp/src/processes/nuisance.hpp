// The units' own scales, levels and drifts, where a null distribution depends on them.
#pragma once

#include "statistic/statistic.hpp"

namespace panelroots {

/// One for each variable; most are empty.
std::vector<NuisanceParameters> nuisance_parameters(const Statistic& statistic,
                                                    const Sample& sample, const NullModel& model);

/// Tells the user what the null took from their data.
void note_nuisance(const std::vector<NuisanceParameters>& nuisance, std::vector<Note>& notes);

/// Gives these parameters to simulated walks, or noise, with unit innovations.
void impose(const NuisanceParameters& kept, const Coverage& coverage, bool integrated,
            Grid& values);

}  // namespace panelroots
