soil: clay
