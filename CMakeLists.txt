cmake_minimum_required(VERSION 3.18)
project(hybridmt LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

# Each folder hybridmt/native/NAME becomes the module hybridmt.native._NAME.
set(native ${CMAKE_CURRENT_SOURCE_DIR}/hybridmt/native)
file(GLOB bindings CONFIGURE_DEPENDS ${native}/*/module.cpp)
foreach(binding ${bindings})
  get_filename_component(folder ${binding} DIRECTORY)
  get_filename_component(name ${folder} NAME)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  nanobind_add_module(_${name} NOMINSIZE NB_DOMAIN hybridmt ${sources})
  target_include_directories(_${name} PRIVATE ${native})
  target_link_libraries(_${name} PRIVATE Threads::Threads)
  install(TARGETS _${name} LIBRARY DESTINATION hybridmt/native)
endforeach()

install(DIRECTORY configs ontologies DESTINATION hybridmt OPTIONAL)
