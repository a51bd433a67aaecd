#include "tickets.hpp"

int takenByAll = 0;

int Tickets::take()
{
    volatile int* total = taken_ < 2 ? &takenByAll : nullptr;
    *total = *total + 1;
    return ++taken_;
}
