display_name: The sheds
soil: none
