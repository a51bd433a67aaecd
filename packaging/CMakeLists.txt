include(CMakePackageConfigHelpers)
set(docDir ${CMAKE_INSTALL_DATADIR}/doc/whittle)

# The programs find the worker and the examples from their own place, by these paths, so the install can be moved.
install(TARGETS whittle whittle-engine whittle-hooks whittle-sdk EXPORT WhittleTargets)
install(TARGETS whittle-worker whittle-preload DESTINATION libexec/whittle)
if(TARGET whittle-lines)
    install(TARGETS whittle-lines DESTINATION libexec/whittle)
endif()
install(DIRECTORY ../engine/include/whittle TYPE INCLUDE)
install(DIRECTORY ../docs/ DESTINATION ${docDir} OPTIONAL)
install(FILES ../README.md DESTINATION ${docDir} OPTIONAL)

set(packageDir ${CMAKE_INSTALL_LIBDIR}/cmake/Whittle)
install(EXPORT WhittleTargets NAMESPACE whittle:: DESTINATION ${packageDir})
write_basic_package_version_file(WhittleConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/WhittleConfig.cmake cmake/WhittleInstrument.cmake cmake/WhittleListTests.cmake
              cmake/WhittlePlugin.cmake
              ${CMAKE_CURRENT_BINARY_DIR}/WhittleConfigVersion.cmake DESTINATION ${packageDir})

if(NOT CMAKE_CROSSCOMPILING)
    install(FILES ${PROJECT_BINARY_DIR}/app/cli/whittle.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
    install(FILES ${PROJECT_BINARY_DIR}/app/cli/whittle.bash RENAME whittle
            DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()

if(WHITTLE_BUILD_EXAMPLES)
    get_property(targets DIRECTORY ../resources/examples PROPERTY BUILDSYSTEM_TARGETS)
    foreach(target ${targets})
        get_target_property(type ${target} TYPE)
        if(type STREQUAL MODULE_LIBRARY)
            install(TARGETS ${target} DESTINATION lib/whittle/examples)
        endif()
    endforeach()
    install(DIRECTORY ../resources/examples DESTINATION ${docDir} PATTERN CMakeLists.txt EXCLUDE)
endif()

if(TARGET whittle-explorer)
    install(TARGETS whittle-explorer)
    install(FILES desktop/whittle-explorer.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
    install(FILES desktop/whittle-explorer.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
    install(FILES desktop/dev.whittle.explorer.metainfo.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/metainfo)
    install(FILES ../resources/icons/whittle.svg DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
endif()

include(debian/Package.cmake)
