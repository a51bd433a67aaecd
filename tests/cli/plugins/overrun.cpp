#include <vector>

int readElement(int index)
{
    const std::vector<int> elements(2);
    const int* first = elements.data();
    return first[index];
}
