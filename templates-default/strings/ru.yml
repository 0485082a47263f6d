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
