// A source of panels on which the null is true, laid out like the user's sample.
#pragma once

#include <optional>
#include <string>

#include "distributions/random.hpp"
#include "panel/prepare.hpp"

namespace panelroots {

struct SignedNull;

class NullSource {
 public:
  virtual ~NullSource() = default;
  /// Only the shapes and coverages of the design are meaningful.
  virtual const Sample& design() const = 0;
  /// `target` was made from design().
  virtual void draw(Random& random, OwnedSample& target) const = 0;

  /// Whether its units are independent, so that units of different draws may form a panel.
  virtual bool poolable() const { return false; }
  /// Equal for sources that draw the same panels. Without one, draws are not worth keeping.
  virtual std::optional<std::string> cache_key() const { return std::nullopt; }
  /// The form that tuned replications need, if it has that form.
  virtual const SignedNull* signed_form() const { return nullptr; }
};

}  // namespace panelroots
