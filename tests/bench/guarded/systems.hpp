// Seven systems that break only after calls with the right constants. Whittle and libFuzzer both drive these.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace guarded {

struct Magic {
    void configure(std::uint32_t key, std::uint32_t value)
    {
        if (key == 0x5EED1234)
            setting = value;
    }
    void start()
    {
        if (setting == 0xC0FFEE)
            broken = true;
    }
    void reset() { setting = 0; }

    std::uint32_t setting = 0;
    bool broken = false;
};

struct Keywords {
    void send(const std::string& text)
    {
        if (stage == 0 && text == "HELO")
            stage = 1;
        else if (stage == 1 && text == "LOGIN")
            stage = 2;
        else if (stage == 2 && text == "BEGIN")
            stage = 3;
        else if (stage == 3 && text == "RESET")
            stage = 4;
        else if (stage == 4 && text == "COMMIT")
            broken = true;
    }
    void disconnect() { stage = 0; }

    int stage = 0;
    bool broken = false;
};

struct Lock {
    void press(int number)
    {
        static constexpr std::array code{41, 7, 93, 7, 58, 26, 80, 12, 41, 65, 3, 77};
        matched = number == code[matched] ? matched + 1 : 0;
        if (matched == code.size()) {
            broken = true;
            matched = 0;
        }
    }

    std::size_t matched = 0;
    bool broken = false;
};

struct Checksum {
    void frame(std::uint16_t length, std::uint32_t check)
    {
        if (length < 100 || check != 31U * length + 7)
            return;
        falling = length < lastLength ? falling + 1 : 1;
        lastLength = length;
        if (falling == 3)
            broken = true;
    }
    void flush()
    {
        falling = 0;
        lastLength = 0;
    }

    int falling = 0;
    std::uint16_t lastLength = 0;
    bool broken = false;
};

struct Handshake {
    enum Stage { Closed, Opening, Open, Sent, Delivered, Closing };

    void open() { advance(Closed, 1); }
    void send(std::uint32_t bytes) { advance(Open, bytes); }
    void close() { advance(Delivered, 1); }
    void ack(std::uint32_t number)
    {
        if (number != counter || stage % 2 == 0)
            startOver();
        else if (stage == Closing)
            broken = true;
        else
            ++stage;
    }
    void advance(Stage from, std::uint32_t amount)
    {
        if (stage != from)
            return startOver();
        ++stage;
        counter += amount;
    }
    void startOver()
    {
        stage = Closed;
        counter = 0x1F2E3D4C;
    }

    int stage = Closed;
    std::uint32_t counter = 0x1F2E3D4C;
    bool broken = false;
};

struct Total {
    void add(int amount) { sum += amount; }
    void commit()
    {
        if (sum == 3'654'321)
            broken = true;
    }
    void clear() { sum = 0; }

    std::int64_t sum = 0;
    bool broken = false;
};

struct Maze {
    void move(int across, int down)
    {
        static constexpr std::array<std::string_view, 6> plan{"#########", //
                                                              "# #   #E#", //
                                                              "# # # # #", //
                                                              "# # # # #", //
                                                              "#   #   #", //
                                                              "#########"};
        x += across;
        y += down;
        const char square = plan[static_cast<std::size_t>(y)][static_cast<std::size_t>(x)];
        if (square == '#') {
            x = 1;
            y = 1;
        } else if (square == 'E') {
            broken = true;
        }
    }

    int x = 1;
    int y = 1;
    bool broken = false;
};

struct Challenge {
    const char* name;
    std::size_t shortest;
};

inline constexpr std::array<Challenge, 7> challenges{
    {{"magic", 2}, {"keywords", 5}, {"lock", 12}, {"checksum", 3}, {"handshake", 6}, {"total", 5}, {"maze", 18}}};

} // namespace guarded
