// A small log-structured store. Each record is a key and a value, and the last record of a key wins.
#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <system_error>

namespace logstore {

enum class Bug : std::uint8_t { None, IgnoresShortWrite, IgnoresFailedSync };

class Store {
public:
    Store(const std::filesystem::path& file, Bug bug) : file_(open(file.c_str(), O_RDWR | O_CREAT, 0600)), bug_(bug) {}
    Store(const Store&) = delete;
    ~Store() { close(file_); }

    /// A record counts once it is whole. What a failed write has left is overwritten by the next.
    void put(std::int32_t key, std::int32_t value)
    {
        const Record record{key, value};
        for (std::span<const std::byte> rest = std::as_bytes(std::span(record)); !rest.empty();) {
            const off_t at = end_ + recordSize - static_cast<off_t>(rest.size());
            const ssize_t written = retrying([&] { return pwrite(file_, rest.data(), rest.size(), at); });
            if (bug_ == Bug::IgnoresShortWrite)
                break;
            rest = rest.subspan(static_cast<std::size_t>(written));
        }
        end_ += recordSize;
    }

    std::optional<std::int32_t> get(std::int32_t key) const
    {
        for (off_t at = end_ - recordSize; at >= 0; at -= recordSize) {
            Record record{};
            retrying([&] { return pread(file_, record.data(), sizeof record, at); });
            if (record[0] == key)
                return record[1];
        }
        return std::nullopt;
    }

    /// Returns true if all records are on the disk.
    bool sync() const { return fdatasync(file_) == 0 || bug_ == Bug::IgnoresFailedSync; }

private:
    using Record = std::array<std::int32_t, 2>;
    static constexpr off_t recordSize = sizeof(Record);

    template <class Call>
    static ssize_t retrying(Call call)
    {
        for (;;) {
            if (const ssize_t result = call(); result >= 0)
                return result;
            if (errno != EINTR)
                throw std::system_error(errno, std::generic_category());
        }
    }

    int file_;
    Bug bug_;
    off_t end_ = 0;
};

} // namespace logstore
