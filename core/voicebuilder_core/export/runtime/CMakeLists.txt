# In your project: add_subdirectory(THIS_FOLDER), then link to voicebuilder and voicebuilder_voice.
cmake_minimum_required(VERSION 3.13)
project(voicebuilder C)

file(GLOB sources src/*.c src/english/*.c)
add_library(voicebuilder STATIC ${sources})
target_include_directories(voicebuilder PUBLIC .)
target_compile_features(voicebuilder PUBLIC c_std_99)
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(voicebuilder PRIVATE -O2 -ffp-contract=fast -fno-math-errno)
    target_link_libraries(voicebuilder PUBLIC m)
endif()

if(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/voice_data.c")
    add_library(voicebuilder_voice STATIC EXCLUDE_FROM_ALL voice_data.c)
else()
    enable_language(ASM)
    add_library(voicebuilder_voice STATIC EXCLUDE_FROM_ALL voice_data.S)
    set_source_files_properties(voice_data.S PROPERTIES
        OBJECT_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/voice.bin")
endif()
target_include_directories(voicebuilder_voice PUBLIC .)

if(NOT CMAKE_CROSSCOMPILING)
    add_executable(speak examples/speak.c)
    target_link_libraries(speak PRIVATE voicebuilder)
endif()
