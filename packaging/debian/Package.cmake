# `cpack` in the build folder makes the Debian package.
set(WHITTLE_MAINTAINER "Whittle developers <whittle@example.org>" CACHE STRING "For the Debian package")
configure_file(debian/changelog.in changelog @ONLY)
configure_file(debian/Stage.cmake.in Stage.cmake @ONLY)

set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_PACKAGE_NAME whittle)
set(CPACK_PACKAGE_CONTACT ${WHITTLE_MAINTAINER})
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "explorer for stateful tests of C++ code")
set(CPACK_STRIP_FILES ON)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_BINARY_DIR}/Stage.cmake)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
"Whittle runs random sequences of commands against a system under test and a
simple model of it. When they disagree, it cuts the sequence down to the
shortest that still fails, and lets you step through it with both states side
by side.

This package has the explorer, the command line, the headers and library for
writing tests, and examples.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What is run or loaded by name, which dpkg-shlibdeps cannot see.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "binutils, qt6-qpa-plugins")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "g++ (>= 4:12), gdb, graphviz")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, slurm-client")
include(CPack)
