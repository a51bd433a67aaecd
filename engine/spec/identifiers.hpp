#pragma once

#include <string>
#include <string_view>

/// Converts identifiers between naming conventions.
/// Only ASCII letters change case. Any ASCII character that is not a letter or a digit separates words.
namespace whittle::engine::spec {

std::string snakeCase(std::string_view name);
std::string pascalCase(std::string_view name);
/// Returns the same text for `shopping_cart`, `shoppingCart` and `ShoppingCart`.
std::string normalizedName(std::string_view name);

} // namespace whittle::engine::spec
