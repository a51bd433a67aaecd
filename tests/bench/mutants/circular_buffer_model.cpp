#include "container.hpp"

#include <algorithm>

namespace {

class BufferModel : public mutants::Container {
public:
    long apply(int operation, int first, int second) override
    {
        const auto size = static_cast<int>(items_.size());
        const auto position = items_.begin() + first % (size + 1);
        switch (operation) {
        case 0:
            insertDroppingFront(items_.end(), second);
            break;
        case 1:
            items_.insert(items_.begin(), second);
            break;
        case 2:
            if (size > 0)
                items_.erase(second % 2 == 0 ? items_.end() - 1 : items_.begin());
            break;
        case 3:
            insertDroppingFront(position, second);
            break;
        case 4:
            if (position != items_.end())
                items_.erase(position);
            break;
        case 5:
            items_.erase(position, position + second % (items_.end() - position + 1));
            break;
        case 6:
            capacity_ = static_cast<std::size_t>(first % 12) + 1;
            break;
        case 7:
            break;
        case 8:
            std::rotate(items_.begin(), position, items_.end());
            break;
        default:
            return size == 0 ? -1 : items_[static_cast<std::size_t>(first % size)] + items_.back();
        }
        items_.resize(std::min(items_.size(), capacity_));
        return static_cast<long>(items_.size());
    }

    std::vector<int> contents() const override { return items_; }

private:
    void insertDroppingFront(std::vector<int>::iterator position, int value)
    {
        items_.insert(position, value);
        if (items_.size() > capacity_)
            items_.erase(items_.begin());
    }

    std::vector<int> items_;
    std::size_t capacity_ = 6;
};

} // namespace

std::unique_ptr<mutants::Container> mutants::makeModel()
{
    return std::make_unique<BufferModel>();
}
