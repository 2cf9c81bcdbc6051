"""The frame around the pages: navigation, menus, project files and help."""
