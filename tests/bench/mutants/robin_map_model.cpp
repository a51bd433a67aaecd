#include "map_operations.hpp"

#include <unordered_map>

std::unique_ptr<mutants::Container> mutants::makeModel()
{
    return std::make_unique<MapContainer<std::unordered_map<int, int>>>();
}
