#include "hook_calls.hpp"

#include <algorithm>
#include <cstring>
#include <gelf.h>
#include <span>
#include <stdexcept>

namespace whittle::lines {
namespace {

using Code = std::span<const unsigned char>;

std::int32_t wordAt(Code code, std::size_t offset)
{
    std::int32_t word = 0;
    std::memcpy(&word, code.data() + offset, sizeof word);
    return word;
}

/// Other bytes would have to match in 40 bits to pass for a call, so nothing needs to be decoded.
void findOnX86(Code code, std::uint64_t address, std::uint64_t hook, std::vector<std::uint64_t>& calls)
{
    constexpr unsigned char callOpcode = 0xE8;
    constexpr std::size_t callSize = 5;
    for (std::size_t at = 0; at + callSize <= code.size(); ++at) {
        const std::uint64_t after = address + at + callSize;
        if (code[at] == callOpcode && after + static_cast<std::uint64_t>(wordAt(code, at + 1)) == hook)
            calls.push_back(after);
    }
}

void findOnArm(Code code, std::uint64_t address, std::uint64_t hook, std::vector<std::uint64_t>& calls)
{
    constexpr std::uint32_t branchWithLink = 0x25;
    for (std::size_t at = 0; at + 4 <= code.size(); at += 4) {
        const auto instruction = static_cast<std::uint32_t>(wordAt(code, at));
        // The low 26 bits are a signed count of instructions.
        const std::int32_t distance = static_cast<std::int32_t>(instruction << 6U) >> 4U;
        if (instruction >> 26U == branchWithLink && address + at + static_cast<std::uint64_t>(distance) == hook)
            calls.push_back(address + at + 4);
    }
}

} // namespace

std::vector<std::uint64_t> findHookCalls(Elf* elf, std::uint64_t hook)
{
    GElf_Ehdr header{};
    if (!gelf_getehdr(elf, &header) || (header.e_machine != EM_X86_64 && header.e_machine != EM_AARCH64))
        throw std::runtime_error("lines are read only for x86-64 and AArch64");

    std::vector<std::uint64_t> calls;
    for (Elf_Scn* section = elf_nextscn(elf, nullptr); section; section = elf_nextscn(elf, section)) {
        GElf_Shdr about{};
        if (!gelf_getshdr(section, &about) || (about.sh_flags & SHF_EXECINSTR) == 0)
            continue;
        const Elf_Data* data = elf_getdata(section, nullptr);
        if (!data || !data->d_buf)
            continue;
        const Code code(static_cast<const unsigned char*>(data->d_buf), data->d_size);
        (header.e_machine == EM_X86_64 ? findOnX86 : findOnArm)(code, about.sh_addr, hook, calls);
    }
    std::ranges::sort(calls);
    return calls;
}

} // namespace whittle::lines
