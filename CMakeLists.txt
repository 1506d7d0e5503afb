# Builds libore with cargo, and offers it as ore::ore and ore::ore_static. docs/c.md is the guide.
cmake_minimum_required(VERSION 3.21)

file(STRINGS Cargo.toml version_line REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(ore VERSION ${version} DESCRIPTION "Exact linear algebra on matrices of Ore polynomials" LANGUAGES C)

option(ORE_COMMAND "Build the ore command too" ${PROJECT_IS_TOP_LEVEL})
option(ORE_INSTALL "Let cmake --install lay down libore" ${PROJECT_IS_TOP_LEVEL})
set(ORE_CARGO_PROFILE release CACHE STRING "The cargo profile: release or dev")
set(ORE_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")
set(ORE_PREBUILT_DIR "" CACHE PATH "A folder in which cargo has built these sources already; cargo is then not run")

include(GNUInstallDirs)
include(cmake/Build.cmake)
include(cmake/oreTargets.cmake)

_ore_add_targets("${PROJECT_SOURCE_DIR}/include" "${ore_shared}" "${ore_soname}" "${ore_static}" GLOBAL)
add_dependencies(ore::ore ore_shared_library)
add_dependencies(ore::ore_static ore_static_library)

if(ORE_INSTALL)
    include(cmake/Install.cmake)
endif()
