home: Главная
posts: Записи
pages: Страницы
categories: Рубрики
languages: Языки
breadcrumbs: Навигационная цепочка
comments: Комментарии
draft: Черновик
older: Раньше
newer: Позже
older_posts: Более ранние записи
newer_posts: Более новые записи
more_posts: Другие записи
more_pages: Другие страницы
not_found: Страница не найдена
nothing_here: По этому адресу ничего нет.
callout_note: Примечание
callout_tip: Совет
callout_important: Важно
callout_warning: Предупреждение
callout_caution: Осторожно
search: Поиск
search_none: Ничего не найдено
search_one: 1 результат
search_many: "Результатов: {count}"
search_more: Ещё результаты
search_failed: Не удалось загрузить поиск. Проверьте соединение или обновите страницу.
search_needs_script: Для поиска нужен JavaScript.
archive: Архив
topics: Темы
tags: Метки
contents: Содержание
reading_time: "{count} мин чтения"
related: Похожие записи
backlinks: Сюда ссылаются
copy: Копировать
copied: Скопировано
dark_theme: Тёмная тема
skip: Перейти к содержимому
menu: Меню
previous: Назад
next: Далее
edit_page: Править эту страницу
newest_posts: Последние записи
all_pages: Все страницы…
link_to: Ссылка на
task: Задача
not_shown: "Здесь не показано: {name}"
revised: Обновлено
latest: Последняя
versions: Версии
old_version: "Это документация для версии {name}, а не для последней."
to_latest: Перейти к последней версии
