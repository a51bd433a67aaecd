#include "container.hpp"

#include <boost/circular_buffer.hpp>

namespace {

class Buffer : public mutants::Container {
public:
    long apply(int operation, int first, int second) override
    {
        const auto size = static_cast<int>(buffer_.size());
        const auto position = buffer_.begin() + first % (size + 1);
        switch (operation) {
        case 0:
            buffer_.push_back(second);
            break;
        case 1:
            buffer_.push_front(second);
            break;
        case 2:
            if (size > 0)
                second % 2 == 0 ? buffer_.pop_back() : buffer_.pop_front();
            break;
        case 3:
            buffer_.insert(position, second);
            break;
        case 4:
            if (position != buffer_.end())
                second % 2 == 0 ? buffer_.erase(position) : buffer_.rerase(position);
            break;
        case 5:
            buffer_.erase(position, position + second % (buffer_.end() - position + 1));
            break;
        case 6:
            buffer_.set_capacity(static_cast<std::size_t>(1 + first % 12));
            break;
        case 7:
            buffer_.linearize();
            break;
        case 8:
            if (position != buffer_.end())
                buffer_.rotate(position);
            break;
        default:
            return size == 0 ? -1 : buffer_[static_cast<std::size_t>(first % size)] + buffer_.back();
        }
        return static_cast<long>(buffer_.size());
    }

    std::vector<int> contents() const override { return {buffer_.begin(), buffer_.end()}; }

private:
    boost::circular_buffer<int> buffer_{6};
};

} // namespace

std::unique_ptr<mutants::Container> mutants::makeSut()
{
    return std::make_unique<Buffer>();
}
