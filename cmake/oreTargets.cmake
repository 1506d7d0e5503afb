# Defines the same targets for a build tree and for an installed package.
function(_ore_add_targets include_dir shared soname static)
    add_library(ore::ore SHARED IMPORTED ${ARGN})
    set_target_properties(ore::ore PROPERTIES
        IMPORTED_LOCATION "${shared}"
        IMPORTED_SONAME "${soname}"
        INTERFACE_INCLUDE_DIRECTORIES "${include_dir}")

    add_library(ore::ore_static STATIC IMPORTED ${ARGN})
    set_target_properties(ore::ore_static PROPERTIES
        IMPORTED_LOCATION "${static}"
        INTERFACE_INCLUDE_DIRECTORIES "${include_dir}"
        INTERFACE_LINK_LIBRARIES "pthread;m;${CMAKE_DL_LIBS}")
endfunction()
