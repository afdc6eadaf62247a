# Installs the notices of the libraries whose code is part of the command, as Debian keeps them.
# Elsewhere they cannot be found, and whoever passes the command on must add them.

find_program(dpkg_query dpkg-query)
if(NOT dpkg_query)
  return()
endif()

foreach(file IN LISTS LAMPREY_EMBEDDED)
  file(REAL_PATH ${file} file)
  execute_process(COMMAND ${dpkg_query} --search ${file} OUTPUT_VARIABLE owner ERROR_QUIET)
  string(REGEX MATCH "^[^:,]+" package "${owner}")
  if(package AND EXISTS /usr/share/doc/${package}/copyright)
    file(REAL_PATH /usr/share/doc/${package}/copyright notice)
    install(FILES ${notice} RENAME ${package}.txt DESTINATION ${CMAKE_INSTALL_DOCDIR}/notices)
  else()
    message(WARNING "There is no notice to install for ${file}")
  endif()
endforeach()
