# The shared library (aelens::aelens) and the static one (aelens::static).
#
# An archive ignores visibility, so the internal functions would clash with a user's own. Both
# libraries are therefore made of one partly linked object, in which only aelens_* stays global.
get_property(kernel_targets GLOBAL PROPERTY AELENS_KERNEL_TARGETS)
set(objects "")
foreach(target aelens_objects ${kernel_targets})
  target_compile_options(${target} PRIVATE -fno-lto) # symbols in bytecode cannot be made local
  list(APPEND objects $<TARGET_OBJECTS:${target}>)
endforeach()

set(combined ${PROJECT_BINARY_DIR}/aelens.o)
# Apple's linker makes hidden symbols local by itself. Elsewhere, without objcopy, they stay global
# in the static library.
if(CMAKE_OBJCOPY AND NOT APPLE)
  set(localize COMMAND ${CMAKE_OBJCOPY} --wildcard --keep-global-symbol=aelens_* ${combined})
endif()
add_custom_command(OUTPUT ${combined}
                   COMMAND ${CMAKE_C_COMPILER} -r -nostdlib -o ${combined} ${objects}
                   ${localize}
                   DEPENDS aelens_objects ${kernel_targets} ${objects}
                   COMMENT "Combining the library's objects"
                   COMMAND_EXPAND_LISTS VERBATIM)
add_custom_target(aelens_combined DEPENDS ${combined})

add_library(aelens SHARED ${combined})
add_library(aelens_static STATIC ${combined})
foreach(library aelens aelens_static)
  add_dependencies(${library} aelens_combined)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME aelens LINKER_LANGUAGE C)
  target_link_libraries(${library} PRIVATE ${AELENS_DEPENDENCIES})
  target_include_directories(${library} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                                  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endforeach()
set_target_properties(aelens PROPERTIES VERSION ${PROJECT_VERSION}
                                        SOVERSION ${PROJECT_VERSION_MAJOR})
set_target_properties(aelens_static PROPERTIES EXPORT_NAME static)

add_library(aelens::aelens ALIAS aelens)
add_library(aelens::static ALIAS aelens_static)

# The shared library, with <VBMicrolensingLibrary.h> on the include path.
add_library(aelens_vbm INTERFACE)
target_link_libraries(aelens_vbm INTERFACE aelens)
target_include_directories(aelens_vbm INTERFACE
                           $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include/aelens/vbm>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/aelens/vbm>)
set_target_properties(aelens_vbm PROPERTIES EXPORT_NAME vbm)
add_library(aelens::vbm ALIAS aelens_vbm)
