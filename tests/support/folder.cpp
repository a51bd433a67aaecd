#include "support/folder.hpp"

#include "core/error.hpp"

#include <fstream>
#include <sstream>
#include <unistd.h>

namespace whittle::testing {

Folder::Folder()
{
    std::string name = std::filesystem::temp_directory_path() / "whittle-test-XXXXXX";
    if (!mkdtemp(name.data()))
        throw engine::Error("cannot make a temporary folder");
    path_ = name;
}

Folder::~Folder()
{
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path Folder::write(const std::filesystem::path& name, std::string_view bytes) const
{
    std::filesystem::create_directories((path_ / name).parent_path());
    std::ofstream(path_ / name) << bytes;
    return path_ / name;
}

std::string Folder::read(const std::filesystem::path& name) const
{
    const std::ifstream file(path_ / name);
    if (!file)
        throw engine::Error("cannot read " + name.string());
    std::ostringstream bytes;
    bytes << file.rdbuf();
    return bytes.str();
}

} // namespace whittle::testing
