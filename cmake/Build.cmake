# Runs cargo, and turns what it makes into libraries with their proper names.
# Sets ore_shared, ore_soname, ore_links, ore_static and ore_command.

if(ORE_PREBUILT_DIR)
    set(built "${ORE_PREBUILT_DIR}")
elseif(ORE_CARGO_PROFILE STREQUAL "dev")
    set(built "${ORE_CARGO_TARGET_DIR}/debug")
else()
    set(built "${ORE_CARGO_TARGET_DIR}/${ORE_CARGO_PROFILE}")
endif()
set(built_shared "${built}/libore${CMAKE_SHARED_LIBRARY_SUFFIX}")
set(ore_command "${built}/ore")

if(ORE_PREBUILT_DIR)
    add_custom_target(ore_cargo)
else()
    find_program(ORE_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin")
    find_program(ORE_M4 m4)
    if(NOT ORE_CARGO)
        message(FATAL_ERROR "libore is written in Rust, and cargo was not found. Install it from https://rustup.rs")
    elseif(NOT ORE_M4)
        message(FATAL_ERROR "libore builds its own GMP, which needs m4. On Debian: apt-get install m4")
    endif()
    set(selection "")
    if(NOT ORE_COMMAND)
        set(selection --lib --no-default-features)
    endif()
    # Cargo knows what is out of date, so it runs on every build. GMP's own make must not inherit our flags.
    add_custom_target(ore_cargo
        COMMAND "${CMAKE_COMMAND}" -E env --unset=MAKEFLAGS --unset=MFLAGS --unset=DESTDIR
            "${ORE_CARGO}" build --locked --profile ${ORE_CARGO_PROFILE} --target-dir "${ORE_CARGO_TARGET_DIR}"
            ${selection}
        BYPRODUCTS "${built_shared}" "${built}/libore.a"
        WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
        USES_TERMINAL VERBATIM)
endif()

set(lib "${PROJECT_BINARY_DIR}/lib")
file(MAKE_DIRECTORY "${lib}")
set(ore_static "${lib}/libore.a")
if(APPLE)
    set(ore_shared "${lib}/libore.${PROJECT_VERSION}.dylib")
    set(ore_soname "@rpath/libore.${PROJECT_VERSION_MAJOR}.dylib")
    set(ore_links "${lib}/libore.${PROJECT_VERSION_MAJOR}.dylib" "${lib}/libore.dylib")
else()
    set(ore_shared "${lib}/libore.so.${PROJECT_VERSION}")
    set(ore_soname "libore.so.${PROJECT_VERSION_MAJOR}")
    set(ore_links "${lib}/${ore_soname}" "${lib}/libore.so")
endif()

cmake_path(GET ore_shared FILENAME shared_name)
foreach(link IN LISTS ore_links)
    file(CREATE_LINK "${shared_name}" "${link}" SYMBOLIC)
endforeach()
add_custom_command(OUTPUT "${ore_shared}"
    COMMAND "${CMAKE_COMMAND}" -E copy "${built_shared}" "${ore_shared}"
    DEPENDS "${built_shared}" VERBATIM)

if(APPLE)
    add_custom_command(OUTPUT "${ore_static}"
        COMMAND "${CMAKE_COMMAND}" -E copy "${built}/libore.a" "${ore_static}"
        DEPENDS "${built}/libore.a" VERBATIM)
else()
    # Cargo's archive shows the symbols of GMP and of Rust's runtime, so a host's GMP would merge with libore's.
    # Linking it into one object first lets all but the exports be made local.
    set(header "${PROJECT_SOURCE_DIR}/include/ore.h")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${header}")
    file(STRINGS "${header}" exports REGEX "^[a-z].*ore_[a-z_0-9]+\\(")
    string(REGEX MATCHALL "ore_[a-z_0-9]+\\(" exports "${exports}")
    list(TRANSFORM exports REPLACE "(.*)\\(" "--undefined=\\1")
    add_custom_command(OUTPUT "${ore_static}"
        COMMAND "${CMAKE_LINKER}" -r --gc-sections --force-group-allocation --strip-debug ${exports}
            "${built}/libore.a" -o ore.o
        COMMAND "${CMAKE_OBJCOPY}" --wildcard --keep-global-symbol=ore_* --remove-section=.llvm* ore.o
        COMMAND "${CMAKE_AR}" rcs "${ore_static}" ore.o
        DEPENDS "${built}/libore.a" VERBATIM)
endif()

add_custom_target(ore_shared_library ALL DEPENDS "${ore_shared}")
add_custom_target(ore_static_library ALL DEPENDS "${ore_static}")
add_dependencies(ore_shared_library ore_cargo)
add_dependencies(ore_static_library ore_cargo)
