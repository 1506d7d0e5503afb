# What cmake --install lays down. Every path in it is relative, so the tree can be moved.

include(CMakePackageConfigHelpers)

install(FILES include/ore.h include/ore.hpp TYPE INCLUDE)
install(PROGRAMS "${ore_shared}" TYPE LIB)
install(FILES ${ore_links} "${ore_static}" TYPE LIB)
install(FILES COPYING COPYING.LESSER TYPE DOC)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/ore")
configure_package_config_file(cmake/oreConfig.cmake.in oreConfig.cmake
    INSTALL_DESTINATION "${package_dir}"
    PATH_VARS CMAKE_INSTALL_INCLUDEDIR CMAKE_INSTALL_LIBDIR)
write_basic_package_version_file(oreConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES "${PROJECT_BINARY_DIR}/oreConfig.cmake" "${PROJECT_BINARY_DIR}/oreConfigVersion.cmake"
    cmake/oreTargets.cmake DESTINATION "${package_dir}")

cmake_path(ABSOLUTE_PATH CMAKE_INSTALL_LIBDIR BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}" OUTPUT_VARIABLE from)
cmake_path(ABSOLUTE_PATH CMAKE_INSTALL_INCLUDEDIR BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}" OUTPUT_VARIABLE to)
cmake_path(RELATIVE_PATH to BASE_DIRECTORY "${from}" OUTPUT_VARIABLE include_from_lib)
configure_file(cmake/ore.pc.in ore.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/ore.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

if(ORE_COMMAND)
    install(PROGRAMS "${ore_command}" TYPE BIN)

    # Installs what the command prints for these arguments.
    function(_ore_install_printed name destination)
        set(file "${PROJECT_BINARY_DIR}/share/${name}")
        file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/share")
        add_custom_target(ore_print_${name} ALL COMMAND "${ore_command}" ${ARGN} > "${file}" VERBATIM)
        add_dependencies(ore_print_${name} ore_cargo)
        install(FILES "${file}" DESTINATION "${destination}")
    endfunction()
    _ore_install_printed(ore.1 "${CMAKE_INSTALL_MANDIR}/man1" manual)
    _ore_install_printed(ore "${CMAKE_INSTALL_DATADIR}/bash-completion/completions" completions bash)
    _ore_install_printed(_ore "${CMAKE_INSTALL_DATADIR}/zsh/site-functions" completions zsh)
    _ore_install_printed(ore.fish "${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d" completions fish)
endif()
