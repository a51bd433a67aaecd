#include "map_operations.hpp"

#include <tsl/robin_map.h>

std::unique_ptr<mutants::Container> mutants::makeSut()
{
    return std::make_unique<MapContainer<tsl::robin_map<int, int>>>();
}
