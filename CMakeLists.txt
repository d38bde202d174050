cmake_minimum_required(VERSION 3.18)
project(hybridmt LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

# Each folder PACKAGE/native/NAME becomes the module PACKAGE.native._NAME.
set(root ${CMAKE_CURRENT_SOURCE_DIR})
file(GLOB bindings CONFIGURE_DEPENDS
  ${root}/hybridmt/native/*/module.cpp ${root}/plugins/*/native/*/module.cpp)
foreach(binding ${bindings})
  get_filename_component(folder ${binding} DIRECTORY)
  get_filename_component(name ${folder} NAME)
  get_filename_component(native ${folder} DIRECTORY)
  string(REGEX MATCH "[^/]+/native$" destination ${native})
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  nanobind_add_module(_${name} NOMINSIZE NB_DOMAIN hybridmt ${sources})
  target_include_directories(_${name} PRIVATE ${native} ${root}/hybridmt/native)
  target_link_libraries(_${name} PRIVATE Threads::Threads)
  install(TARGETS _${name} LIBRARY DESTINATION ${destination})
endforeach()

install(DIRECTORY configs ontologies DESTINATION hybridmt OPTIONAL)
