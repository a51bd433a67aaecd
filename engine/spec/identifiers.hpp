#pragma once

#include <string>
#include <string_view>

/// Only ASCII letters change case. Any other ASCII character but a digit separates words.
namespace whittle::engine::spec {

std::string snakeCase(std::string_view name);
std::string pascalCase(std::string_view name);
/// The same for `shopping_cart`, `shoppingCart` and `ShoppingCart`.
std::string spelling(std::string_view name);

} // namespace whittle::engine::spec
