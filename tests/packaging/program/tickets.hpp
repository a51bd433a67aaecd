#pragma once

class Tickets {
public:
    /// Crashes on the third call.
    int take();

private:
    int taken_ = 0;
};
