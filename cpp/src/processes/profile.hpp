// The units' own scales, levels and drifts, where a null distribution depends on them.
#pragma once

#include "statistic/statistic.hpp"

namespace panelroots {

/// One for each variable; most are empty.
std::vector<UnitProfile> unit_profiles(const Statistic& statistic, const Sample& sample,
                                       const NullModel& model);

/// Tells the user what the null took from their data.
void note_profiles(const std::vector<UnitProfile>& profiles, std::vector<Note>& notes);

/// Gives the profile to simulated walks, or noise, with unit innovations.
void impose(const UnitProfile& profile, const Coverage& coverage, bool integrated, Grid& values);

}  // namespace panelroots
